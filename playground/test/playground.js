/** The page, as a user works it. */
class Playground {
  constructor(page) {
    this.page = page;
  }

  async compiled() {
    await this.page.waitForSelector('#output[aria-busy=false]');
  }

  async follow(fragment) {
    await this.page.evaluate((hash) => {
      location.hash = hash;
      return new Promise((resolve) => addEventListener('hashchange', () => resolve()));
    }, fragment);
    await this.compiled();
  }

  async paste(code) {
    await this.page.getByRole('textbox', { name: 'Source' }).focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(code);
  }

  async enter(code) {
    await this.paste(code);
    await this.compiled();
  }

  async choose(menu, label) {
    await this.page.selectOption(menu, { label });
    await this.compiled();
  }

  async flip(name) {
    await this.page.getByRole('switch', { name, exact: true }).click();
    await this.compiled();
  }

  async textOf(editor) {
    return (await this.page.locator(`${editor} .cm-line`).allTextContents()).join('\n');
  }

  problem() {
    return this.page.textContent('#problem');
  }

  /** As `inlined square`, in source order. */
  marks() {
    return this.page.$$eval('#source .mark', (marks) =>
      marks.map((mark) => `${mark.classList[1]} ${mark.textContent}`),
    );
  }

  async hover(name) {
    await this.page.locator('#source .mark', { hasText: name }).first().hover();
    return this.page.locator('.cards', { hasText: name }).innerText();
  }

  async run() {
    await this.page.getByRole('button', { name: 'Run', exact: true }).click();
    const verdict = await this.page.textContent('.verdict');
    const [source, output] = await this.page.$$eval('.log pre', (logs) =>
      logs.map((log) => [...log.children].map((line) => line.textContent)),
    );
    return { verdict, source, output };
  }

  /** Waits for the timing that follows a run. */
  timing() {
    return this.page.textContent('.ratio', { timeout: 50_000 });
  }

  focused() {
    return this.page.evaluate(() => document.activeElement.name || document.activeElement.textContent);
  }

  selection() {
    return this.page.evaluate(() => getSelection().toString());
  }

  async goBack() {
    await this.page.evaluate(() => {
      history.back();
      return new Promise((resolve) => addEventListener('popstate', () => resolve()));
    });
    await this.compiled();
  }

  async reload() {
    await this.page.reload();
    await this.compiled();
  }
}

module.exports = { Playground };
