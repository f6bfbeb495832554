/** What resuming and extending rest on: who writes a folder, which rows it has, and from what. */
package discern.results.state;
