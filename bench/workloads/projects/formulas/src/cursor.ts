export class Cursor {
  private position = 0;

  constructor(private readonly text: string) {}

  get offset(): number {
    return this.position;
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  peek(): number {
    return this.text.charCodeAt(this.position);
  }

  advance(): number {
    return this.text.charCodeAt(this.position++);
  }

  skipWhile(test: (code: number) => boolean): void {
    while (!this.atEnd && test(this.peek())) this.position++;
  }

  sliceFrom(start: number): string {
    return this.text.slice(start, this.position);
  }
}
