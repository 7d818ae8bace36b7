import { Marked } from 'marked';

const slug = (text) => text.toLowerCase().replace(/\W+/g, '-');

const pages = new Marked({
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${slug(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
  },
});
const chat = new Marked({ breaks: true });

const TASKS = {
  page: (text) => pages.parse(text),
  message: (text) => chat.parse(text),
  preview: (text) => chat.parseInline(text.split('\n')[0]),
  index(text) {
    const headings = [];
    const links = [];
    void pages.walkTokens(pages.lexer(text), (token) => {
      if (token.type === 'heading') headings.push([token.depth, slug(token.text)]);
      if (token.type === 'link') links.push(token.href);
    });
    return { headings, links };
  },
};

globalThis.job = (documents) => documents.map(({ task, text }) => TASKS[task](text));
