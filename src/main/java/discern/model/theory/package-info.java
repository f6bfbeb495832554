/** What is known of the classifiers when the classes are Gaussian, after Nguyen et al. (2012). */
package discern.model.theory;
