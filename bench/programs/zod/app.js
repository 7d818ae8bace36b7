import { z } from 'zod';

const Line = z.object({
  sku: z.number().int().nonnegative(),
  price: z.number().positive(),
  quantity: z.number().int().min(1).max(99),
  stock: z.number().default(0),
});

const Order = z.object({
  id: z.number().int(),
  region: z.enum(['north', 'south', 'east', 'west', 'centre', 'islands', 'overseas']),
  open: z.boolean(),
  total: z.number().min(0),
  note: z.string().max(200).optional(),
  lines: z.array(Line).min(1),
});

const SignUp = z
  .object({
    name: z.string().trim().min(2).max(40),
    email: z.email(),
    age: z.coerce.number().int().min(18),
    password: z.string().min(8).regex(/\d/),
    repeated: z.string(),
  })
  .refine((form) => form.password === form.repeated, { path: ['repeated'], message: 'The passwords differ' });

const Event = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('tap'), at: z.tuple([z.number(), z.number()]) }),
  z.object({ kind: z.literal('search'), words: z.string().transform((text) => text.split(' ')) }),
  z.object({ kind: z.literal('view'), details: z.record(z.string(), z.union([z.string(), z.number()])) }),
]);

const SCHEMAS = { order: Order, signUp: SignUp, event: Event };

globalThis.job = (messages) =>
  messages.map(({ schema, value }) => {
    const { success, data, error } = SCHEMAS[schema].safeParse(value);
    return success ? data : error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  });
