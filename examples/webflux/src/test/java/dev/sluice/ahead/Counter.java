package dev.sluice.ahead;

import dev.sluice.spring.EnableSluiceRepositories;
import dev.sluice.spring.SluiceRepository;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Mono;

/** An application with a repository, which says how many rows it has stored and then ends. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableSluiceRepositories(considerNestedRepositories = true)
public class Counter {
  public record Bead(@Nullable Long id, String colour) {}

  public interface Beads extends SluiceRepository<Bead, Long> {
    Mono<Long> countByColour(String colour);
  }

  public static void main(String[] args) {
    try (ConfigurableApplicationContext context = SpringApplication.run(Counter.class, args)) {
      Beads beads = context.getBean(Beads.class);
      System.out.println(
          "red=" + beads.save(new Bead(null, "red")).then(beads.countByColour("red")).block());
    }
  }
}
