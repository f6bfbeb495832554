/** Values from a study file with their places, and the declarations that plugins read them by. */
package discern.config;
