/** Reads ZIP archives, which NumPy's .npz files and model files are. */
package discern.io.internal.zip;
