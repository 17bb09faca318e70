import { distance } from 'fastest-levenshtein';

const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '');

/** The known word that `word` most likely stands for, if any is close. */
export function closest(word: string, known: readonly string[]): string | undefined {
  const wanted = plain(word.slice(0, 100));
  const ranked = known
    .map((candidate) => ({ candidate, edits: distance(wanted, plain(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  const near = ranked.find(({ edits }) => edits <= Math.max(2, wanted.length / 3));
  const longer = ranked.find(
    ({ candidate }) => wanted.length >= 3 && plain(candidate).includes(wanted),
  );
  return (near ?? longer)?.candidate;
}

/** The end of a message about an unknown word: a suggestion, or else the choices. */
export function suggestion(word: string, known: readonly string[]): string {
  const match = closest(word, known);
  if (match !== undefined) return `did you mean ${match}?`;
  return known.length === 0 ? 'there are none' : `the choices are ${known.join(', ')}`;
}
