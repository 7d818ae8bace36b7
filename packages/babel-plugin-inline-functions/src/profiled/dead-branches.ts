// A bundler drops a dead branch with the modules that only it loads. A copy of a function from there would keep them.
//
//     if (process.env.NODE_ENV !== 'production') check = function (a) { require('./checks').run(a); };
import type * as t from '@babel/types';
import { eachChild, isCall, isFunction } from '@inline/core/ast';
import { mayBeDeadIn } from '@inline/core/steps';

/** Code that a bundler keeps or drops whole, apart from the branches inside it. */
interface Branch {
  outer: Branch | undefined;
}

export class DeadBranches {
  private readonly branches = new Map<t.Node, Branch | undefined>();

  constructor(program: t.Program) {
    const mayBeDead = mayBeDeadIn(program);
    const visit = (node: t.Node, branch: Branch | undefined): void => {
      if (isCall(node) || isFunction(node)) this.branches.set(node, branch);
      // The statements after `if (FLAG) return;` go together.
      let rest = branch;
      eachChild(node, (child, key) => {
        const isDead = mayBeDead(node, key, child);
        visit(child, !isDead ? branch : key === 'body' ? rest : { outer: rest });
        if (child.type === 'IfStatement') rest = { outer: rest };
      });
    };
    visit(program, undefined);
  }

  /** Whether a bundler may drop the branch with `fn`, and keep `call`, which may also be a function. */
  separates(fn: t.Node, call: t.Node): boolean {
    const own = this.branches.get(fn);
    let branch = this.branches.get(call);
    while (branch && branch !== own) branch = branch.outer;
    return branch !== own;
  }
}
