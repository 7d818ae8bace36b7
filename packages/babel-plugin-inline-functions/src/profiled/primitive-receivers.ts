// A sloppy function gets a primitive receiver as an object. That only happens to a method of a built-in prototype.
import type * as t from '@babel/types';
import { isWrittenThrough } from '@inline/core/analyse';
import { eachChild, isCall, isMember, keyOf, nameOf, variableOf } from '@inline/core/ast';

const WRAPPER = /^(String|Number|Boolean|Symbol|BigInt|Object)$/;
const DEFINES = /^(Object|Reflect)\.(assign|definePropert(y|ies))$/;

/** The files in which a prototype of strings, numbers or the like may get a method. */
export function filesThatExtendPrimitives(program: t.Program): Set<string | undefined> {
  const files = new Set<string | undefined>();
  const visit = (node: t.Node, parent: t.Node, grandparent: t.Node): void => {
    const owner = isMember(node) && keyOf(node) === 'prototype' ? variableOf(node.object) : undefined;
    if (owner?.kind === 'global' && WRAPPER.test(owner.name)) {
      // Most libraries keep `Object.prototype` in a variable, only to read it.
      const mayBeWritten = isMember(parent)
        ? isWrittenThrough(parent, grandparent)
        : owner.name !== 'Object' || (isCall(parent) && DEFINES.test(nameOf(parent.callee)));
      if (mayBeWritten) files.add(node.loc?.filename);
    }
    eachChild(node, (child) => visit(child, node, parent));
  };
  visit(program, program, program);
  return files;
}
