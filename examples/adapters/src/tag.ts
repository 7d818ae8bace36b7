export function tag(name: string, _props: unknown, text: string) {
  return `<${name}>${text}</${name}>`;
}
