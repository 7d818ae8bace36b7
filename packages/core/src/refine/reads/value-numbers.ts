// Value numbering: two expressions get the same key only if they surely have the same value.
//
//     p.x; p.x; p = q; p.x; run(); p.x    →    the first two share a key, and each of the others has its own
import type * as t from '@babel/types';
import { constantOf, isLiteral } from '../../analyse/constants';
import { addOwnEffects, noEffects } from '../../analyse/effects';
import { variableOf } from '../../ast/annotations';
import type { Variable } from '../../ast/variable';

export interface Value {
  key: string;
  /** The variables that it is computed from. */
  variables: Variable[];
  /** The value depends on a read that stays inside the current loop, so it cannot be hoisted either. */
  staysInLoop?: boolean;
}

export class ValueNumbers {
  private counter = 0;
  /** A variable gets a new version when it is written, and the heap when a barrier is passed. */
  private readonly versions = new Map<Variable, number>();
  private heapVersion = 0;
  private readonly replacedVersions: [Variable, number][] = [];

  /** The value of a literal, a variable or `this`, unless reading it has a side effect. */
  ofLeaf(node: t.Node): Value | undefined {
    if (isLiteral(node)) {
      const { value } = constantOf(node)!;
      return { key: `${typeof value} ${JSON.stringify(String(value))}`, variables: [] };
    }
    const { opaque, throws, writes, readsShared } = addOwnEffects(noEffects(), node);
    if (opaque || throws || writes) return undefined;
    if (node.type === 'ThisExpression') return { key: 'this', variables: [] };
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    if (!variable) return undefined;
    return { key: `${this.versionOf(variable)}${readsShared ? `@${this.heapVersion}` : ''}`, variables: [variable] };
  }

  ofOperation(operator: string, operands: Value[]): Value {
    return {
      key: `(${this.heapVersion}${operator} ${operands.map(({ key }) => key).join(' ')})`,
      variables: operands.flatMap(({ variables }) => variables),
      staysInLoop: operands.some(({ staysInLoop }) => staysInLoop),
    };
  }

  forgetVariable(variable: Variable): void {
    this.replacedVersions.push([variable, this.versionOf(variable)]);
    this.versions.set(variable, ++this.counter);
  }

  forgetHeap(): void {
    this.heapVersion = ++this.counter;
  }

  /** Returns a function that brings back the present versions. */
  checkpoint(): () => void {
    const [heapVersion, length] = [this.heapVersion, this.replacedVersions.length];
    return () => {
      this.heapVersion = heapVersion;
      for (const [variable, version] of this.replacedVersions.splice(length).reverse())
        this.versions.set(variable, version);
    };
  }

  private versionOf(variable: Variable): number {
    if (!this.versions.has(variable)) this.versions.set(variable, ++this.counter);
    return this.versions.get(variable)!;
  }
}
