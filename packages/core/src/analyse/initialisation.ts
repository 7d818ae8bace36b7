import { Flag, setFlags } from '../ast/annotations';
import type { Binding, Reference, Scope } from './scope-tree';

/** A reference, with the binding that it resolves to. */
export interface Link {
  reference: Reference;
  binding: Binding;
}

/**
 * Flags the references that cannot run before their variable is initialised.
 *
 *     const K = 1;  function f() { return K; }  f();    // K is initialised: f is first mentioned after it
 *     f();  const K = 1;  function f() { return K; }    // K is not
 */
export function flagInitialisedReferences(bindings: Binding[], links: Link[], onImportCycle: boolean): void {
  const earliestRun = findEarliestRuns(bindings, links, onImportCycle);
  for (const { reference, binding } of links) {
    const { variable, readyAt, readyUntil } = binding;
    const closure = outermostClosure(reference, binding);
    const hoisted = closure?.hoistedAs;
    const time = hoisted ? (earliestRun.get(hoisted) ?? Number.MAX_VALUE) : (closure?.createdAt ?? reference.time);
    // A hoisted function may be called at any later time, even after the `case` or block that initialises the variable.
    const inRange = hoisted ? readyUntil === Infinity : time < readyUntil;
    const ready = variable.kind === 'function' || (variable.kind !== 'import' && time > readyAt && inRange);
    if (ready) setFlags(reference.node, Flag.Initialised);
    else variable.readEarly = true;
  }
  for (const { variable, declarations, repeated, readyAt } of bindings) {
    const isPlainVar = variable.kind === 'var' && declarations === 1 && readyAt !== Infinity && !variable.pinned;
    variable.blockScoped = isPlainVar && !variable.readEarly && !(repeated && variable.captured);
    // An import is a live binding.
    if (variable.kind === 'import') variable.reassigned = variable.writtenElsewhere = true;
  }
}

/** The outermost function around the reference that is still inside the variable's own function. */
function outermostClosure(reference: Reference, binding: Binding): Scope | undefined {
  let closure: Scope | undefined;
  for (let scope = reference.scope.activation; scope !== binding.scope.activation; scope = scope.parent!.activation)
    closure = scope;
  return closure;
}

/** For each function declaration, the earliest time at which it can be called: when running code first mentions it. */
function findEarliestRuns(bindings: Binding[], links: Link[], onImportCycle: boolean): Map<Binding, number> {
  const starts: [time: number, fn: Binding][] = [];
  const mentionedBy = new Map<Binding, Binding[]>();
  for (const binding of bindings) {
    const { seenByEval, irregular, exported } = binding.variable;
    if (seenByEval || irregular || (exported && onImportCycle)) starts.push([0, binding]);
  }
  for (const { reference, binding } of links) {
    const closure = outermostClosure(reference, binding);
    // A namespace has an exported function as a property from its declaration on, so any code may call it by then.
    const { variable, scope } = closure?.hoistedAs ?? {};
    if (variable?.exported && scope!.around.scope.type === 'TSModuleBlock')
      starts.push([closure!.createdAt, closure!.hoistedAs!]);
    const { kind, init } = binding.variable;
    if (kind !== 'function' && init?.type !== 'FunctionDeclaration' && binding.declarations < 2) continue;
    if (reference.parent.type === 'ExportSpecifier') continue;
    if (!closure?.hoistedAs) starts.push([closure?.createdAt ?? reference.time, binding]);
    else if (!mentionedBy.get(closure.hoistedAs)?.push(binding)) mentionedBy.set(closure.hoistedAs, [binding]);
  }
  const earliest = new Map<Binding, number>();
  for (const [time, start] of starts.sort((a, b) => a[0] - b[0])) {
    const pending = [start];
    for (const fn of pending) {
      if (earliest.has(fn)) continue;
      earliest.set(fn, time);
      for (const next of mentionedBy.get(fn) ?? []) pending.push(next);
    }
  }
  return earliest;
}
