// Where webpack concatenates modules, it names each anonymous default export with a call, even if the export is unused:
//
//     export default () => SECRET;    →    const DEFAULT = () => (void 0); __webpack_require__.dn(DEFAULT);
//
// The call stops the minifier from removing the function. Inlining could then ship code that the plain build drops: a
// copy that we put into such a function, or the whole function if its module is only concatenated since it has lost an
// importer. So we leave the call out for an unused export, as webpack does in a module that is not concatenated.

interface Dependency {
  isAnonymousDefault?: boolean;
}

interface TemplateContext {
  module: unknown;
  runtime: unknown;
  moduleGraph: { getExportsInfo(module: unknown): { getUsedName(name: string, runtime: unknown): unknown } };
}

interface Template {
  apply(dependency: Dependency, source: unknown, context: TemplateContext): void;
}

export interface SealedCompilation {
  modules: Iterable<{ dependencies: Dependency[] }>;
  dependencyTemplates: {
    get(kind: unknown): Template;
    set(kind: unknown, template: Template): void;
    updateHash(text: string): void;
  };
}

export function leaveUnusedDefaultsUnnamed({ modules, dependencyTemplates }: SealedCompilation): void {
  // webpack does not export the class of this dependency, so take it from an instance.
  const isAnonymous = ({ isAnonymousDefault }: Dependency): boolean => !!isAnonymousDefault;
  const example = [...modules].find(({ dependencies }) => dependencies.some(isAnonymous));
  const kind = example?.dependencies.find(isAnonymous)!.constructor;
  if (!kind) return;
  // Change the hash, so that webpack generates the code again and does not take it from its cache.
  dependencyTemplates.updateHash('inline');
  const template = dependencyTemplates.get(kind);
  const apply: Template['apply'] = (dependency, source, context) => {
    const isUsed = context.moduleGraph.getExportsInfo(context.module).getUsedName('default', context.runtime);
    const unnamed = { isAnonymousDefault: { value: false } };
    template.apply(isUsed ? dependency : Object.create(dependency, unnamed), source, context);
  };
  dependencyTemplates.set(kind, Object.create(template, { apply: { value: apply } }));
}
