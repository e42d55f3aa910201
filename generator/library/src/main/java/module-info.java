/** Mapped classes from a database, from migrations or from a model file. */
module dev.sluice.generator {
  requires transitive dev.sluice;
  requires com.h2database;
  requires com.palantir.javapoet;
  requires dev.sluice.documents;
  requires embedded.postgres;
  requires info.picocli;
  requires java.compiler;
  requires java.naming;
  requires java.sql;

  exports dev.sluice.generator;

  opens dev.sluice.generator.cli to
      info.picocli;
}
