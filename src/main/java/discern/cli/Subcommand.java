package discern.cli;

/** A command of the command line, annotated for picocli and found by ServiceLoader. */
public interface Subcommand extends Runnable {}
