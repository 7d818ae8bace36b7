// A table is filed under a variable, so an object that is exported without a name gets one.
//
//     export default { clamp() { … } };    →    const defaultExport = { clamp() { … } };  export default defaultExport;
import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { frozenLiteral } from '@inline/core/analyse';
import { createTemporary, declare, reference, unwrap, type Variable } from '@inline/core/ast';

export interface DefaultObject {
  variable: Variable;
  /** Puts the export back as it was written. */
  undo(): void;
}

/** Not a function or a class, which would lose the name `default`, nor an object whose uses of imports are tracked. */
export function canBeNamed(value: t.Node, { uses }: Engine): boolean {
  return unwrap(frozenLiteral(value) ?? value).type === 'ObjectExpression' && !uses.matters(value);
}

export function nameDefaultObject(engine: Engine): DefaultObject | undefined {
  const { program, top } = engine;
  const exported = program.body.find((node) => node.type === 'ExportDefaultDeclaration');
  if (!exported || !canBeNamed(exported.declaration, engine)) return undefined;
  const [written, value] = [program.body, exported.declaration as t.Expression];
  const variable = { ...createTemporary('defaultExport'), unnamed: false, init: unwrap(value), home: top };
  const named = [declare(variable, value), { ...exported, declaration: reference(variable) }];
  program.body = written.flatMap((node) => (node === exported ? named : node));
  return { variable, undo: () => void (program.body = written) };
}
