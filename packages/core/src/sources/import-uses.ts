// The one rule for whether inlining may remove a use of an import. Other tools draw conclusions from each use:
//
//     Next, React Router      "only the server's exports use it, so the client does not import it"
//     `sideEffects: false`    "something of it is used, so the module stays, with its effects and its CSS"
//     `inlineRequires`        "load the module here, and not before"
import type { Engine } from '../engine';
import { useNeeded, type Skip } from '../report/catalogue';
import { guardedSide, type Side } from './guarded';
import type { Export } from './modules/follow-export';
import type { Source } from './modules/graph';
import type { SourceCache } from './source-cache';

/** What has to remain where an export was inlined: nothing, any read of its module, or the original use. */
export type Need = 'nothing' | 'read' | 'use';

/** Decides what must stay in one importer when an export is inlined. Each `keeps…` method gives a reason not to inline. */
export class ImportUses {
  constructor(
    private readonly engine: Engine,
    private readonly sources: SourceCache,
    private readonly importer: string,
  ) {}

  needOf(origin: Export): Need {
    // On a cycle, even a module that only defines things has to keep its place in the load order.
    if (!this.loadHasSideEffects(origin)) return this.engine.onImportCycle ? 'read' : 'nothing';
    // Metro keeps every read, and the other bundlers drop one whose value is unused.
    return !this.engine.toolchain.metro && this.dependsOnUse(origin) ? 'use' : 'read';
  }

  /** Whether loading the module that the importer names may have side effects. */
  loadHasSideEffects(origin: Export): boolean {
    return !this.sources.isSideEffectFree(modulesOn(origin)[0].file);
  }

  /** A skip if a framework restricts the module to the server or the client, and the importer is not on that side. */
  guardOn(origin: Export): Skip | undefined {
    const guarded = modulesOn(origin).find((source) => {
      const side = this.sources.graph.sideOf(source);
      return side && (side === 'remote' || side !== this.ownSide());
    });
    return guarded && { code: 'GUARDED_MODULE', detail: guarded.file, atMost: 'warn' };
  }

  /**
   * Why a constant is not inlined. If its module may have side effects, a read of it has to stay, so inlining gains
   * nothing. It is then only done for a marked constant, and never under Metro.
   */
  keepsConstant(origin: Export, isMarked: boolean): Skip | undefined {
    if (!this.loadHasSideEffects(origin)) return undefined;
    return isMarked && !this.engine.toolchain.metro ? this.keepsCall(origin) : useNeeded(mayHaveEffects(origin));
  }

  keepsCall(origin: Export): Skip | undefined {
    if (this.needOf(origin) !== 'use') return undefined;
    return useNeeded(
      `${mayHaveEffects(origin)}, and \`sideEffects\` lets a bundler drop it once nothing of it is used`,
    );
  }

  /** A method's guard reads its class when the importer starts. Under Metro that would load the module too early. */
  keepsGuardedCall(origin: Export): Skip | undefined {
    return this.engine.toolchain.metro && this.loadHasSideEffects(origin)
      ? useNeeded(`${mayHaveEffects(origin)}, and a guard would have Metro load it early`)
      : undefined;
  }

  /** Whether a bundler that finds the export unused could drop a module that has side effects. */
  private dependsOnUse(origin: Export): boolean {
    const { sources } = this;
    if (modulesOn(origin).every(({ file }) => sources.graph.droppingOf(file) === 'never')) return false;
    return !sources.isSideEffectFree(origin.source.file) || !origin.barrels.every((each) => sources.isPureBarrel(each));
  }

  private ownSide(): Side | undefined {
    const { body } = this.engine.program;
    const specifiers = body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.source.value : []));
    return guardedSide(this.importer, specifiers);
  }
}

/** The modules on the way to an export, from the one that the importer names to the one that defines it. */
function modulesOn({ barrels, source }: Export): Source[] {
  return [...barrels, source];
}

function mayHaveEffects(origin: Export): string {
  return `loading ${modulesOn(origin)[0].file}, or a module that it imports, may do more than define things`;
}
