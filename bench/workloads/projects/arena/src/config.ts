export const Config = {
  timeStep: 0.05,
  friction: 0.99,
  wallDamage: 4,
  healing: 0.5,
} as const;
