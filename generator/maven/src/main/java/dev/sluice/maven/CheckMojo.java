package dev.sluice.maven;

import dev.sluice.generator.Generator;
import java.nio.file.Path;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;

/** Fails if committed output is out of date, and writes nothing. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VALIDATE, threadSafe = true)
public final class CheckMojo extends GeneratorMojo {
  /** For Maven, which sets the fields. */
  public CheckMojo() {}

  @Override
  void run(Generator generator, Path root) {
    generator.check(root);
    getLog().info("The generated files are up to date.");
  }

  @Override
  void use(Path root) {
    // Committed output lies among the sources already.
  }
}
