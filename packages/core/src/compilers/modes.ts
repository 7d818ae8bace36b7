// React Native's and Expo's presets turn a module into CommonJS without adding 'use strict', and Metro adds it only
// to what is still a module. Babel then takes no care to keep a class strict either.
//
//     export class A { m() { … } }    →    var A = (exports.A = _createClass(…, function m() { … }));
import type * as t from '@babel/types';
import { isClass } from '../ast/nodes';
import { TAKES_OUTER_MODE } from '../ast/surroundings';
import { walk } from '../ast/walk';
import type { SkipCode } from '../report/catalogue';
import type { Lowered } from './toolchain';

/** What sloppy mode can add to the reasons for a call to stay. The same code builds under other tools. */
export const SLOPPY_SKIPS: SkipCode[] = [
  'STRICTNESS',
  'ARGUMENTS',
  'NAME_HIDDEN',
  'NO_ROOM',
  'REASSIGNED',
  'UNSUPPORTED_BODY',
];

/** Marks the classes, and the members of classes, that will be ordinary code around the place of the class. */
export function flagLoweredClasses(program: t.Program, lowered: Lowered): void {
  walk(program, (node) => {
    if (!isClass(node)) return;
    // In a script, Babel gives the function that it makes of a class a 'use strict'.
    if (lowered.classes && program.sourceType === 'module') TAKES_OUTER_MODE.set(node, true);
    const members = node.body.body;
    // Private methods take the fields with them.
    const movesMembers =
      lowered.fields || (lowered.privateMethods && members.some(({ type }) => type === 'ClassPrivateMethod'));
    for (const member of movesMembers ? members.filter(leavesItsClass) : []) TAKES_OUTER_MODE.set(member, true);
  });
}

function leavesItsClass(member: t.ClassBody['body'][number]): boolean {
  if (member.type === 'ClassPrivateMethod' || member.type === 'StaticBlock') return true;
  return (member.type === 'ClassProperty' || member.type === 'ClassPrivateProperty') && member.static;
}
