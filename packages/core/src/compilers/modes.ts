// React Native's and Expo's presets turn a module into CommonJS without adding 'use strict', and Metro adds it only
// to what is still a module. A class that Babel lowers to functions then becomes sloppy code too.
//
//     export class A { m() { … } }    →    var A = (exports.A = _createClass(…, function m() { … }));
import type * as t from '@babel/types';
import { isClass } from '../ast/nodes';
import { TAKES_OUTER_MODE } from '../ast/surroundings';
import { walk } from '../ast/walk';
import type { SkipCode } from '../report/catalogue';
import type { Lowered } from './toolchain';

/** The skips that sloppy mode can cause. They do not fail the build, since the same code builds under other tools. */
export const SLOPPY_SKIPS: SkipCode[] = [
  'STRICTNESS',
  'ARGUMENTS',
  'NAME_HIDDEN',
  'NO_ROOM',
  'REASSIGNED',
  'UNSUPPORTED_BODY',
];

/** Marks the classes and class members that Babel lowers, and that then have the mode of the code around the class. */
export function flagLoweredClasses(program: t.Program, lowered: Lowered): void {
  walk(program, (node) => {
    if (!isClass(node)) return;
    // In a script, Babel gives the function that it makes of a class a 'use strict'.
    if (lowered.classes && program.sourceType === 'module') TAKES_OUTER_MODE.set(node, true);
    const members = node.body.body;
    // Lowering a class's private methods also lowers its fields.
    const movesMembers =
      lowered.fields || (lowered.privateMethods && members.some(({ type }) => type === 'ClassPrivateMethod'));
    for (const member of movesMembers ? members.filter(leavesItsClass) : []) TAKES_OUTER_MODE.set(member, true);
  });
}

function leavesItsClass(member: t.ClassBody['body'][number]): boolean {
  if (member.type === 'ClassPrivateMethod' || member.type === 'StaticBlock') return true;
  return (member.type === 'ClassProperty' || member.type === 'ClassPrivateProperty') && member.static;
}
