// The page links to the manual, and needs no network, so the manual goes with it.
const { readdir, readFile, writeFile } = require('node:fs/promises');
const path = require('node:path');

const DOCS = path.join(__dirname, '..', '..', 'docs');

const pageOf = (name, article) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name} · babel-preset-inline</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="style.css">
<article>${article}</article>
</html>
`;

function rewriteLink(token) {
  if (token.type !== 'link' || /^https?:/.test(token.href)) return;
  token.href = token.href.replace(/\.md(?=#|$)/, '.html');
}

async function writeDocs(folder) {
  const [{ Marked }, { gfmHeadingId }] = await Promise.all([import('marked'), import('marked-gfm-heading-id')]);
  const markdown = new Marked(gfmHeadingId(), { walkTokens: rewriteLink });
  for (const file of await readdir(DOCS)) {
    const { name, ext } = path.parse(file);
    if (ext !== '.md') continue;
    const article = markdown.parse(await readFile(path.join(DOCS, file), 'utf8'));
    await writeFile(path.join(folder, `${name}.html`), pageOf(name, article));
  }
}

module.exports = { writeDocs };
