// Where webpack concatenates modules, it names each anonymous default export with a call, even if the export is unused:
//
//     export default () => SECRET;    →    const DEFAULT = () => (void 0); __webpack_require__.dn(DEFAULT);
//
// The call stops the minifier from removing the function. Its imports are dropped, but what we inline into it would be
// shipped. So in the modules that we change, we leave the call out for an unused export, as webpack does elsewhere.
import type { HostModule } from './context';

interface Dependency {
  isAnonymousDefault?: boolean;
}

interface TemplateContext {
  module: HostModule;
  runtime: unknown;
  moduleGraph: { getExportsInfo(module: HostModule): { getUsedName(name: string, runtime: unknown): unknown } };
}

interface Template {
  apply(dependency: Dependency, source: unknown, context: TemplateContext): void;
}

export interface SealedCompilation {
  modules: Iterable<HostModule & { dependencies: Dependency[] }>;
  dependencyTemplates: { get(kind: unknown): Template; set(kind: unknown, template: Template): void };
}

const KEY = 'inlineChanged';

/** It is kept in webpack's cache with the module. */
export function markAsChanged({ buildInfo }: HostModule): void {
  if (buildInfo) buildInfo[KEY] = true;
}

export function leaveUnusedDefaultsUnnamed({ modules, dependencyTemplates }: SealedCompilation): void {
  const isChanged = ({ buildInfo }: HostModule): boolean => !!buildInfo?.[KEY];
  // webpack does not export the class of this dependency.
  const kind = [...modules]
    .filter(isChanged)
    .flatMap(({ dependencies }) => dependencies)
    .find(({ isAnonymousDefault }) => isAnonymousDefault)?.constructor;
  if (!kind) return;
  const template = dependencyTemplates.get(kind);
  const apply: Template['apply'] = (dependency, source, context) => {
    const { module, moduleGraph, runtime } = context;
    const isUnused = isChanged(module) && !moduleGraph.getExportsInfo(module).getUsedName('default', runtime);
    const unnamed = { isAnonymousDefault: { value: false } };
    template.apply(isUnused ? Object.create(dependency, unnamed) : dependency, source, context);
  };
  dependencyTemplates.set(kind, Object.create(template, { apply: { value: apply } }));
}
