// Speculation: replaces the instances of classes that have no marks, and that other code may patch at any moment.
// A region is written twice. The fast copy runs if its classes are intact, and bails out where a guard would fail,
// which is always before its first side effect. The slow copy then starts over with the calls as they were written.
//
//     sum += a.minus(b).length;    →    done: {
//                                         attempt: if (!hasMissed && Vec is intact) {
//                                           if (a.minus !== vecMinus) break attempt;
//                                           sum += Math.hypot(a.x - b.x, a.y - b.y);
//                                           break done;
//                                         }
//                                         hasMissed = true;
//                                         sum += a.minus(b).length;
//                                       }
import type * as t from '@babel/types';
import { isPlain } from '../../analyse/assumptions';
import type { Body } from '../../analyse/escape/alias-groups';
import { UNMARKED, type Classes } from '../../analyse/escape/classes';
import { ASSUMED, Flag, flagsOf, hasFlag, setFlags, setVariable, variableOf } from '../../ast/annotations';
import {
  assign,
  block,
  breakFrom,
  declaration,
  declare,
  ifElse,
  labelled,
  literal,
  logical,
  reference,
  statement,
  unary,
} from '../../ast/build';
import { duplicate } from '../../ast/clone';
import { replacing } from '../../ast/comments';
import { isLoop, plainAssignment } from '../../ast/nodes';
import { alwaysJumps, mapLists } from '../../ast/statements';
import type { Surroundings } from '../../ast/surroundings';
import { copyVariable, createTemporary, type Variable } from '../../ast/variable';
import { contains, eachChild, sizeOf, walk } from '../../ast/walk';
import type { Refiner } from '../refiner';
import { BailOuts, type Place } from './bail-outs';
import { FastCopy } from './fast-copy';
import { harmlessLoopsAround } from './harmless-loops';
import { numberTestsFor } from './number-tests';
import { rewriteRegions, type Region } from './regions';
import { ITERATIONS, Restartable, type Rules } from './restartable';
import { removeGuards } from './without-guards';

interface Tools {
  classes: Classes;
  refiner: Refiner;
  place: Place;
}

/** Returns whether it changed anything. */
export function speculate(body: Body, tools: Tools): boolean {
  const { classes, refiner } = tools;
  const assumed = flagsOf(body.around.activation) & ASSUMED;
  const rulesAt = (around: Surroundings): Rules => ({
    assumed,
    isHopeful: true,
    fieldsOf: (node) => classes.fieldsSetBy(node, around),
  });
  const flags = new Set<Variable | undefined>();
  rewriteRegions(body, rulesAt, (region) => {
    const hasMissed = createFlag();
    const statements = speculateOn(region, rulesAt(region.around), hasMissed, tools);
    if (statements) flags.add(hasMissed);
    return statements;
  });
  // No other pass can remove these, so none needs to prepare for that.
  walk(block(body.list), (node) => {
    if (UNMARKED.of(node) === 'constructor') setFlags(node, 0, Flag.Instance);
  });
  if (flags.size === 0) return false;
  refiner.tidy(body);
  // Where tidying has removed the label `done`, its block can go too: the slow copy's variables were in that list.
  const setsFlag = (node: t.Statement): boolean => flags.has(variableOf(plainAssignment(node)?.left ?? node));
  body.list = mapLists(body.list, (list) =>
    list.flatMap((node) =>
      node.type === 'BlockStatement' && node.body.some(setsFlag) ? replacing(node, node.body) : node,
    ),
  );
  return true;
}

function createFlag(): Variable {
  return { ...createTemporary('hasMissed', 'var'), reassigned: true, captured: true, writtenElsewhere: true };
}

function speculateOn(
  region: Region,
  rules: Rules,
  hasMissed: Variable,
  { classes, refiner, place }: Tools,
): t.Statement[] | undefined {
  const { statements, around, liveOut } = region;
  // The region's own variables are not touched until it is certain that the copies replace it.
  const standIns = new Map(liveOut.map((each) => [each, asHoisted(copyVariable(each, false))]));
  const done = createTemporary('done', 'label');
  const copy = (): Body => {
    const list = copyOf(statements, standIns, refiner.scalars);
    return { list: alwaysJumps(list) ? list : [...list, breakFrom(done)], params: [], around };
  };

  const harmlessLoops = (code: Restartable): t.Statement[] => harmlessLoopsAround(region, code, rules.assumed);
  const speculation = classes.speculate(around, ITERATIONS ** harmlessLoops(new Restartable(statements, rules)).length);
  const fast = new FastCopy(copy(), new BailOuts(place), speculation, rules, refiner);
  const saved = fast.optimise();
  const numberTests =
    saved > 0 && (isPlain(rules.assumed) ? [] : numberTestsFor(fast.code, rules.assumed, standIns.values()));
  if (!numberTests) return undefined;
  const check = speculation.check(fast.allocations, !!(rules.assumed & Flag.PlainReads));
  const loops = check.isTopLevel ? harmlessLoops(fast.code) : [];
  if (saved * ITERATIONS ** loops.length < check.cost) return undefined;
  const slow = copy();
  removeGuards(slow, refiner);

  const hoisted = new Set(standIns.values());
  const backups = overwrittenBy(fast).flatMap((each) =>
    hoisted.has(each) ? [] : { variable: each, backup: { ...createTemporary(`${each.name}Before`), unnamed: false } },
  );
  const miss = (): t.Statement => statement(assign(hasMissed, literal(true)));
  const all = (tests: t.Expression[]): t.Expression => tests.reduce((left, right) => logical('&&', left, right));
  const mayTry = unary('!', reference(hasMissed));
  const handovers = [...fast.bailOuts.handovers].map((each) => reference(each));
  const [inPlace, ahead] =
    loops.length > 0
      ? [{ statements: [], tests: [] }, [...check.statements, ifElse(unary('!', all(check.tests)), [miss()])]]
      : [check, []];
  const result = [
    ...[...hoisted].map((each) => declare(each)),
    labelled(done, [
      ...backups.map(({ variable, backup }) => declare(backup, reference(variable))),
      ...inPlace.statements,
      {
        ...labelled(fast.bailOuts.label, []),
        body: ifElse(all([mayTry, ...handovers, ...numberTests, ...inPlace.tests]), fast.body.list),
      },
      ...(loops.length === 0 || contains(block(fast.body.list), (node) => fast.bailOuts.isBailOut(node))
        ? [miss()]
        : []),
      ...backups.map(({ variable, backup }) => statement(assign(variable, reference(backup)))),
      ...slow.list,
    ]),
  ];
  if (!speculation.commit(hasMissed, sizeOf(block([...ahead, ...result])) - sizeOf(block(statements))))
    return undefined;

  if (loops.length > 0) region.putBefore(loops[0], ahead);
  for (const { variable } of backups) variable.isResult = false;
  const originals = new Map<Variable | undefined, Variable>(
    liveOut.map((each) => [standIns.get(each), asHoisted(each)]),
  );
  walk(block(result), (node) => {
    if (originals.has(variableOf(node))) setVariable(node, originals.get(variableOf(node)));
  });
  return result;
}

function asHoisted(variable: Variable): Variable {
  return Object.assign(variable, { kind: 'let', reassigned: true, init: undefined, valueType: undefined });
}

/** A copy with fresh variables, in which those that have a stand-in are assigned and not declared. */
function copyOf(statements: t.Statement[], standIns: Map<Variable, Variable>, scalars: Set<Variable>): t.Statement[] {
  const variables = new Map(standIns);
  const { body } = duplicate(block(statements), variables);
  // Tidying finds out whether a variable is still captured once the fallbacks of Array methods are gone.
  for (const [original, copy] of variables)
    if ((scalars.has(original) || original.captured) && !standIns.has(original)) scalars.add(copy);
  const hoisted = new Set<Variable | undefined>(standIns.values());
  return body.flatMap((node) => {
    if (node.type !== 'VariableDeclaration' || !node.declarations.some(({ id }) => hoisted.has(variableOf(id))))
      return node;
    const parts = node.declarations.flatMap((declarator) => {
      const variable = variableOf(declarator.id)!;
      if (!hoisted.has(variable)) return declaration(node.kind, [declarator]);
      return !declarator.init && variable.isResult
        ? []
        : statement(assign(variable, declarator.init ?? literal(undefined)));
    });
    return replacing(node, parts);
  });
}

/** The variables from outside that the fast copy may have assigned by the time that it bails out. */
function overwrittenBy({ body, code, bailOuts }: FastCopy): Variable[] {
  const [declared, written, overwritten] = [new Set<Variable>(), new Set<Variable>(), new Set<Variable>()];
  const visit = (node: t.Node): void => {
    if (hasFlag(node, Flag.Binding)) declared.add(variableOf(node)!);
    else if (hasFlag(node, Flag.Write) && code.nodes.has(node)) written.add(variableOf(node)!);
    eachChild(node, visit);
    if (bailOuts.isBailOut(node) || (isLoop(node) && contains(node, (each) => bailOuts.isBailOut(each))))
      for (const variable of written) overwritten.add(variable);
  };
  body.list.forEach(visit);
  return [...overwritten].filter((variable) => !declared.has(variable));
}
