import type { ProjectProfile } from '../project-profile';
import { Summary } from '../summary/summary';
import { buildOf, type Context, type Plugin } from './context';
import type { Meta } from './transformer';

/** Calls `report` once for each build that does not watch, after its first output. */
export function summaryPlugin(
  profile: ProjectProfile,
  isWanted: () => boolean,
  report: (context: Context, summary: Summary) => void,
): Plugin {
  const unreported = new WeakSet<object>();
  const finish = (context: Context): void => {
    if (!unreported.delete(buildOf(context))) return;
    const summary = new Summary(profile);
    // A module from Rollup's cache has its `meta` too.
    for (const id of context.getModuleIds())
      summary.add(id, (context.getModuleInfo(id) as { meta?: Meta } | null)?.meta?.inline?.counts);
    report(context, summary);
  };
  const hooks = {
    buildStart(this: Context) {
      if (isWanted() && !this.meta?.watchMode) unreported.add(buildOf(this));
    },
    generateBundle(this: Context, _options: object, _bundle: object, isWrite: boolean) {
      if (!isWrite) finish(this);
    },
    writeBundle: {
      order: 'post',
      handler(this: Context) {
        finish(this);
      },
    },
  };
  return { name: 'inline:summary', ...hooks };
}
