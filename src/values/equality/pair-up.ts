/**
 * Gives each of `count` wanted members a different one of `count` offered members that fits it.
 * The result holds the index of each offered member's partner, or is nothing if there is no such pairing.
 */
export function pairUp(count: number, fits: (wanted: number, offered: number) => boolean): number[] | undefined {
  const partners: number[] = [];
  const free = new Set(Array.from({ length: count }, (_, index) => index));

  function place(wanted: number, asked: Set<number>): boolean {
    const take = (offered: number): true => {
      partners[offered] = wanted;
      free.delete(offered);
      return true;
    };
    for (const offered of free) if (fits(wanted, offered)) return take(offered);
    // All that fit are taken, but the partner of one of them may be able to move.
    return partners.some((partner, offered) => {
      if (asked.has(offered) || !fits(wanted, offered)) return false;
      return place(partner, asked.add(offered)) && take(offered);
    });
  }

  for (let wanted = 0; wanted < count; wanted++) if (!place(wanted, new Set())) return undefined;
  return partners;
}
