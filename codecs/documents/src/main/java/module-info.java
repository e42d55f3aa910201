/** Objects to and from CSV, JSON Lines and XML, as streams. */
module dev.sluice.documents {
  requires transitive dev.sluice;
  requires transitive java.xml;
  requires com.fasterxml.aalto;
  requires dev.sluice.codecs;
  requires org.codehaus.stax2;
  requires tools.jackson.core;

  exports dev.sluice.documents;
  exports dev.sluice.documents.tables;
  exports dev.sluice.documents.xml;
}
