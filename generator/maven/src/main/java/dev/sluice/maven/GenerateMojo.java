package dev.sluice.maven;

import static java.util.Objects.requireNonNull;

import dev.sluice.generator.Generator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.model.Resource;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Writes mapped classes, and adds their folder to the sources. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
public final class GenerateMojo extends GeneratorMojo {
  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private @Nullable MavenProject project;

  /** For Maven, which sets the fields. */
  public GenerateMojo() {}

  @Override
  void run(Generator generator, Path root) {
    Generator.Result result = generator.generate(root);
    result.notes().forEach(getLog()::warn);
    getLog()
        .info(
            "Wrote "
                + result.written().size()
                + " files, and removed "
                + result.removed().size()
                + ", in "
                + root);
  }

  @Override
  void use(Path root) {
    Resource resources = new Resource();
    resources.setDirectory(root.toString());
    resources.setIncludes(new ArrayList<>(List.of("**/*.sql", "**/*.xsd")));
    requireNonNull(project).addCompileSourceRoot(root.toString());
    project.addResource(resources);
  }
}
