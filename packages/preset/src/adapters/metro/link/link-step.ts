// The link step, which runs on Metro's graph once every module is compiled. It counts calls for a profile, or uses one.
// Metro caches nothing after this point, so what it copies between modules cannot go stale.
import type * as t from '@babel/types';
import { array, call, literal, name, statement, walk } from '@inline/core/ast';
import { countCalls, pathInProfile, type Profile } from '@inline/core/profile';
import { cached, scanKind } from '@inline/core/sources';
import { link, type BundledModule, type InlineFunctionsOptions, type Linked } from 'babel-plugin-inline-functions';
import {
  isOnCycle,
  mayBeStubbed,
  modulesOfEntryFile,
  type Graph,
  type GraphModule,
  type ModuleOutput,
  type Serializer,
} from './graph';
import type { LinkReport } from './link-report';
import { bytesInTokens } from '../../tokens';
import { splice, withoutPieces, type MappedCode } from './splice';
import { locate, sourceLocOf, Syntax, type ParsedModule } from './syntax';

/** About how many syntax nodes there are for each word of code, minified or not. */
const NODES_PER_WORD = 1.7;

export type LinkOutcome = Pick<LinkReport, 'calls' | 'bytes'>;

export class LinkStep {
  private readonly syntax: Syntax;
  /** What Metro made of each module that we have changed. A server serializes one graph many times. */
  private readonly compiled = new WeakMap<ModuleOutput[], ModuleOutput[]>();

  constructor(metro: string) {
    this.syntax = new Syntax(metro);
  }

  /** Makes each module count its calls. `folder` is where the profile will be. */
  record(graph: Graph, folder: string): void {
    for (const module of graph.dependencies.values()) {
      const parsed = !this.compiled.has(module.output) && this.syntax.parse(module, module.output[0]);
      if (!parsed) continue;
      const [, require, importDefault, importAll] = parsed.factory.params as t.Identifier[];
      const loaders = new Set([require.name, importDefault.name, importAll.name]);
      const isLoad = (node: t.Node): boolean =>
        node.type === 'CallExpression' &&
        node.callee.type === 'Identifier' &&
        loaders.has(node.callee.name) &&
        node.arguments[0]?.type === 'MemberExpression';
      const file = pathInProfile(folder, module.path);
      locate(parsed.program, parsed.compiled);
      countCalls(parsed.factory, {
        fileOf: (node) => (node.loc && !isLoad(node) ? file : undefined),
        textOf: () => module.getSource().toString(),
        parse: this.syntax.parseExpression,
      });
      this.replace(module, parsed.program);
    }
  }

  optimise(graph: Graph, profile: Profile, options: InlineFunctionsOptions, serializer: Serializer): LinkOutcome {
    for (const module of graph.dependencies.values()) module.output = this.compiled.get(module.output) ?? module.output;
    const matched = profile.match((file) => graph.dependencies.get(file)?.getSource().toString());
    const movable = modulesOfEntryFile(graph, serializer);
    const parsed = new Map<GraphModule, ParsedModule | undefined>();
    const onCycle = new Map<GraphModule, boolean>();
    const bundled = new Map<GraphModule, BundledModule>();
    const bundledOf = (module: GraphModule): BundledModule =>
      cached(bundled, module, () => {
        const dependencies = [...module.dependencies.values()];
        const stubbed = new Map<string, boolean>();
        let isEsModule: boolean | undefined;
        return {
          path: module.path,
          code: module.output[0]?.data.code ?? '',
          factory: () =>
            cached(parsed, module, () =>
              movable.has(module) && serializer.isKept(module)
                ? this.syntax.parse(module, module.output[0])
                : undefined,
            )?.factory,
          locate: (root) => locate(root, parsed.get(module)!.compiled),
          isInProfile(fn) {
            const loc = sourceLocOf(fn, parsed.get(module)!.compiled);
            return !!loc && matched.lists(loc.filename, { ...fn, loc });
          },
          dependency(index) {
            const target = graph.dependencies.get(dependencies[index]?.absolutePath ?? '');
            return target && bundledOf(target);
          },
          hasOwnRequire: () => module.getSource().includes('require'),
          mayBeStubbed: (exported) => cached(stubbed, exported, () => mayBeStubbed(graph, module, exported)),
          isOnCycle: () => cached(onCycle, module, () => isOnCycle(graph, module)),
          isEsModule: () => (isEsModule ??= isWrittenAsEsModule(module)),
        };
      });

    const modules = profile.files.flatMap((file) => graph.dependencies.get(file) ?? []);
    const codes = [...graph.dependencies.values()].map(({ output }) => output[0]?.data.code ?? '');
    const isMinified = modules.length > 0 && modules.every(({ output }) => isMinifiedCode(output[0].data.code));
    const linked = link({
      modules: modules.map(bundledOf),
      profile: matched,
      size: codes.reduce((words, code) => words + wordsIn(code), 0) * NODES_PER_WORD,
      options,
      isMinified,
      parse: this.syntax.parseExpression,
    });
    if (!linked) return { calls: [], bytes: 0 };

    let table = '__l';
    while (codes.some((code) => code.includes(table))) table += '_';
    const marker = `${table}_cold`;
    const pieces = [...linked.unchanged].map(([fn, { path: file }], index) => {
      const piece = { node: fn.body, module: parsed.get(graph.dependencies.get(file)!)!.compiled };
      Object.assign(fn, { body: name(marker + index) });
      return piece;
    });
    // The largest module takes in the others, since its own positions then need no aliases in the source map.
    const [host] = [...linked.factories.keys()].sort((a, b) => b.code.length - a.code.length);
    let bytes = 0;
    [...linked.factories.keys()].forEach(({ path: file }, index) => {
      const module = graph.dependencies.get(file)!;
      const { program, definition, compiled } = parsed.get(module)!;
      const own = statement(
        call(name((definition.callee as t.Identifier).name), [call(name(table), [literal(index)])]),
      );
      const body = file === host.path ? [this.tableOf(table, linked), own] : [own];
      this.replace(module, { ...program, body, loc: null }, isMinified, (printed) => {
        // The pieces are on both sides, and are most of the text.
        bytes += bytesInTokens(printed.code.replaceAll(new RegExp(`${marker}\\d+`, 'g'), ''));
        bytes -= bytesInTokens(withoutPieces(compiled, pieces));
        return splice(printed, marker, pieces);
      });
    });
    return { calls: linked.calls, bytes };
  }

  /**
   * The linked factories share one scope, so they are all written in one module. Each module then asks for its own by
   * number. A function declaration is hoisted, so the order of the modules does not matter.
   */
  private tableOf(table: string, { declarations, factories }: Linked): t.Statement {
    const [index, all] = [`${table}i`, `${table}a`];
    const fn = this.syntax.parseExpression(
      `function ${table}(${index}) { var ${all}; return (${table} = function (${index}) { return ${all}[${index}]; })(${index}); }`,
    ) as t.FunctionExpression;
    walk(fn, (node) => void (node.loc = null));
    (fn.body.body[0] as t.VariableDeclaration).declarations[0].init = array([...factories.values()]);
    fn.body.body.unshift(...declarations);
    return { ...fn, type: 'FunctionDeclaration' };
  }

  private replace(
    module: GraphModule,
    program: t.Program,
    isMinified = isMinifiedCode(module.output[0].data.code),
    edit?: (printed: MappedCode) => MappedCode,
  ): void {
    const replaced = [this.syntax.print(module, program, isMinified, edit), ...module.output.slice(1)];
    this.compiled.set(replaced, module.output);
    module.output = replaced;
  }
}

function isWrittenAsEsModule(module: GraphModule): boolean {
  const text = module.getSource().toString();
  // Only a compiler can have added the flag to a text that never uses `exports`. That saves reading its tokens.
  if (!/\bexports\s*[.[,=)'"]/.test(text)) return module.output[0].data.code.includes('__esModule');
  return scanKind(module.path, { text }).isModule;
}

/** Leaves out the lines of comments, which a bundle for Hermes still has. */
function wordsIn(code: string): number {
  return code.replace(/^\s*(\/[/*]|\*).*/gm, '').match(/[\w$]+/g)?.length ?? 0;
}

/** Metro does not minify for Hermes, whatever the options say. */
function isMinifiedCode(code: string): boolean {
  return /^[^\n]*?\(\(?function\(/.test(code.slice(0, 100));
}
