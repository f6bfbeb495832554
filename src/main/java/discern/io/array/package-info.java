/** Files of named arrays (MAT, NumPy), and how a study makes epochs of them. */
package discern.io.array;
