// With finalMethods, an annotation is enough to drop the guard.
// Switch it off to see the difference.

enum Unit {
  Metre = 1,
  Kilometre = 1000,
}

class Trip {
  constructor(readonly metres: number) {}

  /** @inline */
  lengthIn(unit: Unit): number {
    return this.metres / unit;
  }
}

export function describe(trip: Trip): string {
  return `${trip.lengthIn(Unit.Kilometre)} km`;
}

console.log(describe(new Trip(42195)));
