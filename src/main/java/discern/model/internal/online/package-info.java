/** What lets a fitted pipeline go on learning during use, without labels. */
package discern.model.internal.online;
