// For tests that put several cores in one design.

/** Joins the port that a stream comes from to the port that it goes to. */
export function wireUp(from, to) {
  to.drive({ valid: from.valid, beat: from.beat });
  from.ready.set(to.ready);
}
