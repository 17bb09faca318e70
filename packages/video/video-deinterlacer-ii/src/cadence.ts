/** Two frames of film take five fields, of which one repeats the field two before it. */
export const cadenceFields = 5;

/** The repeats, five fields apart, that make a lock. */
export const repeatsToLock = 3;

/** With the repeat as phase 0: those at which the current field starts a new frame of film. */
export const latePhases = [1, 3];
