import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { rootOf } from '@inline/core/analyse';
import { isClass, isFunction, isMember, isPasted, keyOf, unwrap, variableOf, type Variable } from '@inline/core/ast';
import { GENERATES } from '@inline/core/steps';
import type { FileContext } from '../context';
import { functionOf } from '../functions/local';
import type { Reason } from './leftovers';
import type { PastedValues } from './pasted-values';

export const NOT_HANDED_OVER: Skip = { code: 'NEEDS_MARK', detail: 'in a file that does not hand over its methods' };

export const unknownTarget = (detail: string): Reason => ({ skip: { code: 'UNKNOWN_TARGET', detail } });

/** Says why the call of a function, a variable or an import is left. */
export class LeftFunctions {
  private readonly imports = new Map<Variable | undefined, t.ImportDeclaration>();

  constructor(
    private readonly context: FileContext,
    private readonly values: PastedValues,
  ) {
    for (const node of context.engine.program.body)
      if (node.type === 'ImportDeclaration')
        for (const variable of node.specifiers.flatMap(({ local }) => variableOf(local) ?? []))
          this.imports.set(variable, node);
  }

  /** Undefined for the call of a method. */
  ofCall(node: t.Node, callee: t.Node): Reason | undefined {
    if (callee.type === 'Super') return { skip: { code: 'BASE_CONSTRUCTOR' }, name: 'super' };
    if (this.isGlobal(callee)) return 'built-in';
    if (GENERATES.of(node)) return { skip: { code: 'GENERATOR' } };
    const imported = this.context.imported?.find(callee);
    const unread = imported ? undefined : this.ofUnreadImport(callee);
    if (unread) return { skip: unread };
    if (isMember(callee) && !imported) {
      const holder = this.context.imported?.find(unwrap(callee.object));
      if (holder?.obstacle) return { skip: holder.obstacle };
      const isIndirect = /^(apply|call|bind)$/.test(keyOf(callee) ?? '') && this.isFunction(unwrap(callee.object));
      return isIndirect
        ? { skip: { code: 'UNSUPPORTED_CALL', detail: `used through \`${keyOf(callee)}\`` } }
        : undefined;
    }
    if (isFunction(callee)) return { skip: { code: 'CALLED_IN_PLACE' }, name: 'function' };
    if (this.isFunction(callee)) return { skip: imported?.obstacle ?? this.ofKnownFunction(node, callee) };
    const variable = imported?.declared ?? variableOf(callee);
    if (variable?.kind === 'self') return { skip: { code: 'RECURSIVE' } };
    if (!variable) return unknownTarget('the result of an expression');
    if (variable.kind === 'param' && !variable.pasted) return unknownTarget('a parameter');
    return unknownTarget(variable.reassigned ? 'assigned more than once' : 'given its value by other code');
  }

  /** For the `new` of anything but a known class. */
  ofAllocation({ callee }: t.NewExpression): Reason | undefined {
    if (this.isGlobal(unwrap(callee))) return 'built-in';
    const imported = this.context.imported?.find(unwrap(callee));
    const skip = imported ? imported.obstacle : this.ofUnreadImport(unwrap(callee));
    const value = imported?.declared?.init;
    return { skip: skip ?? (value && isClass(value) ? NOT_HANDED_OVER : { code: 'UNKNOWN_CLASS' }) };
  }

  private ofKnownFunction(node: t.Node, callee: t.Node): Skip {
    if (node.type === 'TaggedTemplateExpression') return { code: 'UNSUPPORTED_CALL', detail: 'used as a tag' };
    const value = this.values.of(callee);
    return isFunction(value) && isPasted(value)
      ? { code: 'NEEDS_MARK', detail: 'declared inside a function that was pasted here' }
      : { code: 'FOUND_LATE' };
  }

  private isFunction(node: t.Node): boolean {
    const variable = this.context.imported?.find(node)?.declared ?? variableOf(node);
    return !!variable && (!!functionOf(variable) || isFunction(this.values.of(node)));
  }

  /** `Math.abs`, `setTimeout`, an import from `node:path`, or a temporary of ours that holds one of them. */
  private isGlobal(callee: t.Node): boolean {
    const node = this.values.of(callee);
    const root = rootOf(node);
    return (
      node.type === 'Import' || root?.kind === 'global' || !!this.imports.get(root)?.source.value.startsWith('node:')
    );
  }

  /** `f`, `lib.f` or `Class.f`, where the import leads to no source. */
  private ofUnreadImport(callee: t.Node): Skip | undefined {
    const { engine, crossFile, imported } = this.context;
    const object = isMember(callee) ? unwrap(callee.object) : callee;
    const declaration = this.imports.get(variableOf(object));
    if (!declaration || imported?.find(object)) return undefined;
    const { file } = crossFile?.imports.importer.entries.find((each) => each.declaration === declaration) ?? {};
    const source = file && crossFile!.imports.importer.sources.graph.load(file);
    const isCommonJs = !!source && 'kind' in source && source.kind !== 'module';
    return {
      code: engine.listsSources && !isCommonJs ? 'OUTSIDE_SOURCES' : 'EXTERNAL',
      detail: declaration.source.value,
    };
  }
}
