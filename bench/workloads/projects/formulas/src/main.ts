import { evaluate } from './evaluate';

interface Input {
  formulas: string[];
  variables: [string, number][];
}

export default function main({ formulas, variables }: Input): number[] {
  const known = new Map(variables);
  return formulas.map((formula) => evaluate(formula, known));
}
