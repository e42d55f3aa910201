package dev.sluice.documents;

/**
 * A record that could not be read.
 *
 * @param text the record as the document has it, without its line end
 * @param reason where it is, and what was expected
 */
public record BadRecord(String text, DocumentException reason) {}
