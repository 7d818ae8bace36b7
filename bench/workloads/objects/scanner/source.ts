// A class with private state, whose small private methods and getters serve one large method.
class Scanner {
  #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** @inline */
  get #isDone(): boolean {
    return this.#at >= this.#text.length;
  }

  /** @inline */
  #peek(): number {
    return this.#text.charCodeAt(this.#at);
  }

  /** @inline */
  #next(): number {
    return this.#text.charCodeAt(this.#at++);
  }

  /** @inline */
  static #isDigit(code: number): boolean {
    return code >= 48 && code <= 57;
  }

  sumOfNumbers(): number {
    let sum = 0;
    while (!this.#isDone) {
      let value = 0;
      while (!this.#isDone && Scanner.#isDigit(this.#peek())) value = value * 10 + this.#next() - 48;
      sum += value;
      if (!this.#isDone) this.#next();
    }
    return sum;
  }
}

module.exports = ({ text }) => new Scanner(text).sumOfNumbers();
