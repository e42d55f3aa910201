package dev.sluice.spring;

import static org.springframework.http.HttpStatus.BAD_REQUEST;
import static org.springframework.http.HttpStatus.CONFLICT;
import static org.springframework.http.HttpStatus.NOT_FOUND;
import static org.springframework.http.ProblemDetail.forStatusAndDetail;

import dev.sluice.error.ConstraintException;
import dev.sluice.error.DuplicateKeyException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.LoadFailedException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.StaleException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.dao.DataAccessException;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.result.view.ViewResolver;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/** Answers the errors that a client caused, if no handler of the application's has. */
record ProblemResponses(List<HttpMessageWriter<?>> messageWriters)
    implements WebExceptionHandler, ServerResponse.Context, Ordered {

  /** Just ahead of Boot's handler, which answers everything. */
  @Override
  public int getOrder() {
    return -2;
  }

  @Override
  public List<ViewResolver> viewResolvers() {
    return List.of();
  }

  @Override
  public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
    // A repository reports the same errors as the causes of Spring's.
    ProblemDetail problem =
        describe(error instanceof DataAccessException ? error.getCause() : error);
    if (problem == null || exchange.getResponse().isCommitted()) {
      return Mono.error(error);
    }
    exchange.getResponse().getHeaders().clearContentHeaders();
    return ServerResponse.status(problem.getStatus())
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .bodyValue(problem)
        .flatMap(response -> response.writeTo(exchange, this));
  }

  /** Only bad input keeps its own message: the others name tables and constraints. */
  private static @Nullable ProblemDetail describe(@Nullable Throwable error) {
    if (error instanceof LoadFailedException load) {
      ProblemDetail problem = describe(load.getCause());
      if (problem != null) {
        problem.setProperty("done", load.done());
      }
      return problem;
    } else if (error instanceof InvalidInputException) {
      return forStatusAndDetail(BAD_REQUEST, error.getMessage());
    } else if (error instanceof NotFoundException) {
      return forStatusAndDetail(NOT_FOUND, "It does not exist.");
    } else if (error instanceof StaleException) {
      return forStatusAndDetail(CONFLICT, "It has changed since it was read.");
    } else if (error instanceof ConstraintException broken) {
      ProblemDetail problem =
          forStatusAndDetail(
              CONFLICT,
              broken instanceof DuplicateKeyException
                  ? "One with the same key already exists."
                  : "The change would break a rule of the stored data.");
      if (!broken.properties().isEmpty()) {
        problem.setProperty("properties", broken.properties());
      }
      return problem;
    }
    return null;
  }
}
