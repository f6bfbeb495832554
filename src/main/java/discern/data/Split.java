package discern.data;

/** The rows to train on and the rows to test on, each in ascending order. */
public record Split(int[] train, int[] test) {}
