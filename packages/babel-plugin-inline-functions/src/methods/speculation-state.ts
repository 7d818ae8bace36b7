import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import {
  createTemporary,
  declaration,
  declarator,
  Flag,
  hasFlag,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { ClassLike } from './model';

/** The top-level variables of a file's speculations.  */
export class SpeculationState {
  private readonly flags: Variable[] = [];
  private readonly prototypes = new Map<ClassLike, Variable>();

  declare(flag: Variable): void {
    this.flags.push(flag);
  }

  prototypeOf(owner: ClassLike): Variable {
    return cached(this.prototypes, owner, () => ({
      ...createTemporary(`${owner.name[0].toLowerCase()}${owner.name.slice(1)}Prototype`, 'var'),
      unnamed: false,
      reassigned: true,
      captured: true,
      writtenElsewhere: true,
    }));
  }

  /** The declaration of those that the program uses, if there are any. */
  declarations({ program, mayBeScript }: Engine): t.Statement[] {
    if (this.flags.length === 0) return [];
    const written = new Set<Variable | undefined>();
    walk(program, (node) => {
      if (hasFlag(node, Flag.Write)) written.add(variableOf(node));
    });
    const used = [...this.prototypes.values(), ...this.flags].filter((each) => written.has(each));
    // On an import cycle a function may run before its file has. In a script, a `var` would be a property of `window`.
    const kind = mayBeScript ? 'let' : 'var';
    for (const each of used) each.kind = kind;
    return used.length > 0
      ? [
          declaration(
            kind,
            used.map((each) => declarator(each)),
          ),
        ]
      : [];
  }
}
