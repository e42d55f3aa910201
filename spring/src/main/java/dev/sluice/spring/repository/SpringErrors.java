package dev.sluice.spring.repository;

import dev.sluice.error.ConflictException;
import dev.sluice.error.ConstraintException;
import dev.sluice.error.InvalidInputException;
import dev.sluice.error.MappingException;
import dev.sluice.error.NotFoundException;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StaleException;
import dev.sluice.error.TimedOutException;
import dev.sluice.error.TooManyRowsException;
import dev.sluice.error.UnknownOutcomeException;
import io.r2dbc.spi.R2dbcBadGrammarException;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.R2dbcTransientResourceException;
import java.util.regex.Pattern;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.dao.UncategorizedDataAccessException;
import org.springframework.r2dbc.BadSqlGrammarException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Turns Sluice's errors into Spring's, which keep them as their cause. */
final class SpringErrors {
  /** A message ends its fault with the standard state, whatever the driver's own exception is. */
  private static final Pattern STATE = Pattern.compile("\\(SQLSTATE (\\w{5})\\)");

  private SpringErrors() {}

  static @Nullable Object around(MethodInvocation call) throws Throwable {
    Object result;
    try {
      result = call.proceed();
    } catch (SluiceException e) {
      throw translate(e);
    }
    if (result instanceof Mono<?> one) {
      return one.onErrorMap(SluiceException.class, SpringErrors::translate);
    }
    return result instanceof Flux<?> many
        ? many.onErrorMap(SluiceException.class, SpringErrors::translate)
        : result;
  }

  private static DataAccessException translate(SluiceException error) {
    String message = String.valueOf(error.getMessage());
    String state =
        STATE.matcher(message).results().map(found -> found.group(1)).findFirst().orElse("");
    if (error instanceof dev.sluice.error.DuplicateKeyException) {
      return new DuplicateKeyException(message, error);
    } else if (error instanceof ConstraintException || state.startsWith("22")) {
      return new DataIntegrityViolationException(message, error);
    } else if (error instanceof InvalidInputException) {
      return new InvalidDataAccessApiUsageException(message, error);
    } else if (error instanceof StaleException) {
      return new OptimisticLockingFailureException(message, error);
    } else if (error instanceof NotFoundException) {
      return new EmptyResultDataAccessException(message, 1, error);
    } else if (error instanceof TooManyRowsException) {
      return new IncorrectResultSizeDataAccessException(message, 1, error);
    } else if (error instanceof ConflictException) {
      return new CannotAcquireLockException(message, error);
    } else if (error instanceof TimedOutException) {
      return new QueryTimeoutException(message, error);
    } else if (error instanceof MappingException) {
      return new DataRetrievalFailureException(message, error);
    } else if (error instanceof UnknownOutcomeException
        || error.getCause() instanceof R2dbcNonTransientResourceException
        || error.getCause() instanceof R2dbcTransientResourceException) {
      return new DataAccessResourceFailureException(message, error);
    } else if (state.matches("42(?!501).*")) {
      return new BadSqlGrammarException(
          message, "", new R2dbcBadGrammarException(message, state, error));
    }
    return new Uncategorized(message, error);
  }

  private static final class Uncategorized extends UncategorizedDataAccessException {
    private static final long serialVersionUID = 1L;

    Uncategorized(String message, Throwable cause) {
      super(message, cause);
    }
  }
}
