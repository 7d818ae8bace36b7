// The one rule for whether inlining may take away a use of an import. Tools read a use as a fact about the program:
//
//     Next, React Router      "only the server's exports use it, so the client does not import it"
//     `sideEffects: false`    "something of it is used, so the module stays, with its effects and its CSS"
//     `inlineRequires`        "load the module here, and not before"
import type { Engine } from '../engine';
import { useNeeded, type Skip } from '../report/catalogue';
import { guardedSide, type Side } from './guarded';
import type { Library } from './library';
import type { Export } from './modules/follow-export';
import type { Source } from './modules/graph';

/** What has to stay where an export was used: nothing, any read of its module, or that very use. */
export type Need = 'nothing' | 'read' | 'use';

/** What inlining an export has to leave in one importer. */
export class ImportUses {
  constructor(
    private readonly engine: Engine,
    private readonly library: Library,
    private readonly importer: string,
  ) {}

  needOf(origin: Export): Need {
    // On a cycle, even a module that only defines things has to run in its turn.
    if (!this.loadsVisibly(origin)) return this.engine.onImportCycle ? 'read' : 'nothing';
    // Metro keeps every read, and the other bundlers drop one whose value is unused.
    return !this.engine.toolchain.metro && this.dependsOnUse(origin) ? 'use' : 'read';
  }

  /** Whether the time at which the module loads could show. */
  loadsVisibly(origin: Export): boolean {
    return !this.library.isSideEffectFree(modulesOn(origin)[0].file);
  }

  /** Why nothing at all may be copied from the module. A file that is kept to the same side may. */
  guardOn(origin: Export): Skip | undefined {
    const guarded = modulesOn(origin).find((source) => {
      const side = this.library.graph.sideOf(source);
      return side && (side === 'remote' || side !== this.ownSide());
    });
    return guarded && { code: 'GUARDED_MODULE', detail: guarded.file, atMost: 'warn' };
  }

  /** A constant costs one read. Where a read has to stay, only a mark makes it worth a copy, and under Metro not even that. */
  keepsConstant(origin: Export, isMarked: boolean): Skip | undefined {
    if (!this.loadsVisibly(origin)) return undefined;
    return isMarked && !this.engine.toolchain.metro ? this.keepsCall(origin) : useNeeded(mayHaveEffects(origin));
  }

  keepsCall(origin: Export): Skip | undefined {
    if (this.needOf(origin) !== 'use') return undefined;
    return useNeeded(
      `${mayHaveEffects(origin)}, and \`sideEffects\` lets a bundler drop it once nothing of it is used`,
    );
  }

  /** Under Metro only a read at the same moment will do, and a guard reads its class as the importer starts. */
  keepsGuardedCall(origin: Export): Skip | undefined {
    return this.engine.toolchain.metro && this.loadsVisibly(origin)
      ? useNeeded(`${mayHaveEffects(origin)}, and a guard would have Metro load it early`)
      : undefined;
  }

  /** Whether a bundler could lose an effect by finding the export unused. */
  private dependsOnUse(origin: Export): boolean {
    const { library } = this;
    const { graph } = library;
    if (modulesOn(origin).every(({ file }) => graph.droppingOf(file) === 'never')) return false;
    // A barrel that only passes things on brings nothing with it, if the bundler skips the rest of what it exports.
    const bringsNothing = (barrel: Source): boolean => {
      const ready = library.ready(barrel);
      if (ready instanceof Error || !ready.isInert) return false;
      return barrel.record.requests.every((specifier) => {
        const { file, isSource } = graph.resolve(specifier, barrel.file);
        return isSource && (graph.droppingOf(file!) === 'surely' || library.isSideEffectFree(file!));
      });
    };
    return !library.isSideEffectFree(origin.source.file) || !origin.barrels.every(bringsNothing);
  }

  private ownSide(): Side | undefined {
    const { body } = this.engine.program;
    const specifiers = body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.source.value : []));
    return guardedSide(this.importer, specifiers);
  }
}

/** From the one that the importer names to the one that has the export. */
function modulesOn({ barrels, source }: Export): Source[] {
  return [...barrels, source];
}

function mayHaveEffects(origin: Export): string {
  return `loading ${modulesOn(origin)[0].file}, or a module that it imports, may do more than define things`;
}
