// Reading and building nodes, and the facts that the engine keeps on them.
export * from '../ast/annotations';
export * from '../ast/build';
export * from '../ast/clone';
export * from '../ast/comments';
export * from '../ast/guards';
export * from '../ast/hash';
export * from '../ast/names';
export * from '../ast/nodes';
export * from '../ast/operands';
export * from '../ast/reserved';
export * from '../ast/statements';
export * from '../ast/surroundings';
export * from '../ast/tags';
export * from '../ast/variable';
export * from '../ast/walk';
export * from '../ast/written';
export * from '../ast/site-id';
