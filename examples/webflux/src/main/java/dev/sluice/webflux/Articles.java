package dev.sluice.webflux;

import static dev.sluice.query.Condition.anyOf;
import static dev.sluice.query.Condition.ifPresent;
import static dev.sluice.query.Expressions.any;
import static dev.sluice.query.Expressions.count;
import static dev.sluice.query.Expressions.list;
import static dev.sluice.query.Expressions.value;
import static dev.sluice.query.Field.field;

import dev.sluice.Store;
import dev.sluice.error.InvalidInputException;
import dev.sluice.query.Order;
import dev.sluice.read.NumberedPage;
import dev.sluice.webflux.Article.Author;
import dev.sluice.webflux.Article.Favourite;
import dev.sluice.webflux.Article.Topic;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Articles with their authors, tags and favourites, in numbered pages. */
@RestController
record Articles(
    Store<Article, Long> articles,
    Store<Author, Long> authors,
    Store<Topic, Long> topics,
    Store<Favourite, Favourite> favourites) {
  record Draft(String title, String body, long authorId, Set<String> tags) {}

  // snippet: articles
  record Byline(String name) {}

  record Card(
      Long id,
      String title,
      Byline author,
      List<String> tags,
      long favourites,
      boolean favourite) {}

  @GetMapping("/articles")
  Mono<NumberedPage<Card>> page(
      @RequestParam @Nullable String author,
      @RequestParam @Nullable String tag,
      @RequestParam @Nullable Long reader,
      @RequestParam(defaultValue = "newest") String sort,
      @RequestParam(defaultValue = "0") int page) {
    return articles
        .where(ifPresent(author, field(Article::author).then(Author::name)::eq))
        .where(anyOf(Article::tags, ifPresent(tag, field(Topic::name)::eq)))
        .orderBy(order(sort))
        .select(Card.class)
        .with(Card::tags, list(Article::tags, field(Topic::name)))
        .with(Card::favourites, count(Article::favourites))
        .with(
            Card::favourite,
            reader == null
                ? value(false)
                : any(Article::favourites, field(Favourite::readerId).eq(reader)))
        .pageAt(page, 20);
  }

  // end snippet

  @PostMapping("/articles")
  Mono<Article> write(@RequestBody Draft draft) {
    return topics
        .by(field(Topic::name))
        .upsertAllReturning(Flux.fromIterable(draft.tags).map(name -> new Topic(null, name)))
        .collectList()
        .flatMap(
            tags ->
                articles.insertTree(
                    new Article(
                        null, draft.title, draft.body, draft.authorId, null, null, tags, null)));
  }

  @PutMapping("/articles/{id}/favourites/{reader}")
  Mono<Void> favour(@PathVariable long id, @PathVariable long reader) {
    return favourites.insertIfAbsent(new Favourite(id, reader)).then();
  }

  @PostMapping("/authors")
  Mono<Author> join(@RequestBody Author author) {
    return authors.insert(new Author(null, author.name(), author.email()));
  }

  private static Order<Article> order(String sort) {
    return switch (sort) {
      case "newest" -> field(Article::written).desc();
      case "author" -> field(Article::author).then(Author::name).asc();
      case "favourites" -> count(Article::favourites).desc();
      default -> throw new InvalidInputException("The sort must be newest, author or favourites.");
    };
  }
}
