export interface Order {
  total: number;
  status: 'open' | 'paid';
  tags: string[];
}

export declare const orders: readonly Order[];
export declare const numbers: number[];
export declare const mixed: (string | number | null)[];
export declare const prices: { tea: number; 2: number };

export declare function isString(value: unknown): value is string;
