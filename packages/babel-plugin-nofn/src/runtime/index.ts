// The plain library. It defines what every operation means: the loops in ../loops must do the same.
import * as operations from './operations';

export type { Chain } from './chain';
export * from './operations';

export const nofn: typeof operations = { ...operations };

export default nofn;
