// A guard rewrites a call and the function that it tests for, much as a recording build does. So it must spare what that
// spares for the sake of other tools, such as `require.resolve('./a')`, even if a profile says that it was seen.
import type * as t from '@babel/types';
import { isPureAnnotation } from '../ast/comments';
import { isCall, isFunction, isLoop, isMember, unwrap } from '../ast/nodes';
import { eachChild } from '../ast/walk';
import { callsHook } from '../compilers/react';
import { leftForLaterTools, type File } from './later-tools';
import { exportsLiteral, isReadByTools, namesToKeep } from './untouched';

/** The calls and functions of a file that must keep their form. */
export function unobservedIn(program: t.Program, file: File): Set<t.Node> {
  const [left, keptNames, found] = [leftForLaterTools(program, file), namesToKeep(program), new Set<t.Node>()];
  const visit = (node: t.Node, isInLeft: boolean, repeats: boolean): void => {
    const isLeft = isInLeft || left.has(node) || isReadByTools(node);
    if (isLeft && isFunction(node)) found.add(node);
    if (isCall(node)) {
      const callee = unwrap(node.callee);
      const head = isMember(callee) ? unwrap(callee.object) : callee;
      const isKept = head.type === 'Identifier' && keptNames.has(head.name);
      if (isLeft || !repeats || isKept || callsHook(node) || node.leadingComments?.some(isPureAnnotation))
        found.add(node);
    }
    eachChild(node, (child) => {
      if (child.type === 'ObjectExpression' && exportsLiteral(node))
        for (const each of child.properties) if (each.type === 'ObjectMethod') found.add(each);
      visit(child, isLeft, repeats || isFunction(node) || isLoop(node) || node.type === 'ClassBody');
    });
  };
  visit(program, false, false);
  return found;
}
