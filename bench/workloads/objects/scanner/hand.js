class Scanner {
  #text;
  #at = 0;

  constructor(text) {
    this.#text = text;
  }

  sumOfNumbers() {
    const text = this.#text;
    const length = text.length;
    let sum = 0;
    while (this.#at < length) {
      let value = 0;
      while (this.#at < length) {
        const code = text.charCodeAt(this.#at);
        if (code < 48 || code > 57) break;
        value = value * 10 + code - 48;
        this.#at++;
      }
      sum += value;
      if (this.#at < length) this.#at++;
    }
    return sum;
  }
}

module.exports = ({ text }) => new Scanner(text).sumOfNumbers();
