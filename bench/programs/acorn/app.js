import { parse, tokenizer } from 'acorn';

const BRANCHES = new Set(['IfStatement', 'ConditionalExpression', 'LogicalExpression', 'SwitchCase', 'CatchClause']);

function walk(node, visit) {
  visit(node);
  for (const key in node) {
    const child = node[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) walk(item, visit);
    } else if (typeof child?.type === 'string') {
      walk(child, visit);
    }
  }
}

const TASKS = {
  /** What a linter gathers. */
  lint(text, options) {
    const comments = [];
    const names = new Set();
    const functionLines = [];
    let branches = 0;
    walk(parse(text, { ...options, locations: true, onComment: comments }), (node) => {
      if (node.type === 'Identifier') names.add(node.name);
      else if (BRANCHES.has(node.type)) branches++;
      else if (node.params) functionLines.push(node.loc.start.line);
    });
    return { comments: comments.length, names: [...names], functionLines, branches };
  },
  outline: (text, options) => parse(text, options).body.map(({ type, start, end }) => [type, start, end]),
  highlight: (text, options) => Array.from(tokenizer(text, options), ({ type, end }) => [type.label, end]),
};

globalThis.job = (files) =>
  files.map(({ task, text, sourceType }) => TASKS[task](text, { ecmaVersion: 'latest', sourceType }));
