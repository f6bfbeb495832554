package discern.data.internal;

import java.io.Serializable;
import java.util.List;

/**
 * The form in which a file had its signals, before they were prepared.
 *
 * @param continuous false for epochs that were already cut, and for rows of features
 * @param sampleRate in hertz, of the fastest channel used; 0 if unknown
 * @param microvolts whether the unit of every channel used is known, so that it is converted
 * @param history what the header records of earlier processing, such as "a low-pass at 40 Hz"
 */
public record Acquisition(
    boolean continuous, double sampleRate, boolean microvolts, List<String> history)
    implements Serializable {}
