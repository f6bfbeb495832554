package discern.config.internal;

import com.fasterxml.jackson.databind.JsonNode;

/** Foreign code that also reads recordings, through MNE-Python. */
public interface RecordingReader {
  /**
   * What {@code discern_recordings.py} replies; {@code head} has the key "error" if it failed.
   *
   * @param samples channel after channel; empty unless they were asked for
   */
  record Reply(JsonNode head, double[] samples) {}

  /** Reads the recording at a path of this machine. */
  Reply readRecording(String path, boolean withSamples);
}
