declare module '*?text' {
  const text: string;
  export default text;
}

declare module '*?bundle' {
  const code: string;
  export default code;
}

declare module '*.svg' {
  const dataUrl: string;
  export default dataUrl;
}

declare module '@babel/preset-react' {
  const preset: object;
  export default preset;
}

declare module '@babel/preset-typescript' {
  const preset: object;
  export default preset;
}
