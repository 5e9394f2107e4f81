/**
 * A read from a store ends with the item that brings it to this many bytes. An event or a document
 * can have hundreds of kilobytes, so a count alone would not bound the memory that a page takes.
 */
export const PAGE_BYTES = 1024 * 1024;
