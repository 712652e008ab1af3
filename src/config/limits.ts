export const MAX_CONFIG_BYTES = 16 * 1024 * 1024;
export const MAX_CONFIG_DEPTH = 64;
/** Counted after aliases are resolved, which is how a few lines could ask for billions. */
export const MAX_CONFIG_VALUES = 200_000;
