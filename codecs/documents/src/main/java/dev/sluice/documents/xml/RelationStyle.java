package dev.sluice.documents.xml;

/** How the objects in a loaded relation are written. */
public enum RelationStyle {
  /** Within their owner. One that is already open further up is a key reference. */
  NESTED,
  /** As key references, and no more. */
  KEYS,
  /**
   * As key references, and once each as a record of its own. The keys of all objects are held until
   * the document ends, as are related objects of the class that is being written.
   */
  FLAT
}
