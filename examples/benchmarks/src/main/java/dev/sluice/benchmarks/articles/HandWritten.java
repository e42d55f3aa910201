package dev.sluice.benchmarks.articles;

import java.util.List;

/** Ways to write the page in SQL. Each is one statement, and the fastest sets the bar. */
enum HandWritten {
  WINDOW(
      "the total by a window function",
      """
      select PARTS, count(*) over () total from article a join author w on w.id = a.author_id
      where MATCH order by a.written desc, a.id limit 20 offset :skip"""),
  SUBQUERY(
      "the total by a subquery",
      """
      select PARTS, (select count(*) from article a where MATCH) total from article a join author w on w.id = a.author_id
      where MATCH order by a.written desc, a.id limit 20 offset :skip"""),
  CUT_WINDOW(
      "the page cut first, with a window function",
      """
      select PARTS, a.total from (select a.id, a.title, a.author_id, a.written, count(*) over () total from article a
      where MATCH order by a.written desc, a.id limit 20 offset :skip) a join author w on w.id = a.author_id order by a.written desc, a.id"""),
  COUNT_THEN_CUT(
      "counted by a window function, then cut",
      """
      select PARTS, a.total from (select * from (select a.id, a.title, a.author_id, a.written, count(*) over () total from article a
      where MATCH) a order by a.written desc, a.id limit 20 offset :skip) a join author w on w.id = a.author_id order by a.written desc, a.id"""),
  CUT_SUBQUERY(
      "the page cut first, with a subquery",
      """
      select PARTS, (select count(*) from article a where MATCH) total from (select a.id, a.title, a.author_id, a.written from article a
      where MATCH order by a.written desc, a.id limit 20 offset :skip) a join author w on w.id = a.author_id order by a.written desc, a.id""");

  private static final String PARTS =
      """
      a.id, a.title, w.name author,
      array(select g.name from article_topic l join topic g on g.id = l.topic_id where l.article_id = a.id order by 1) tags,
      (select count(*) from favourite f where f.article_id = a.id) favourites,
      exists (select 1 from favourite f where f.article_id = a.id and f.reader_id = :reader) favourite""";

  private static final String MATCH =
      "a.id in (select l.article_id from article_topic l join topic g on g.id = l.topic_id where g.name = :tag)";

  record Line(
      long id,
      String title,
      String author,
      List<String> tags,
      long favourites,
      boolean favourite,
      long total) {}

  final String description;
  private final String template;

  HandWritten(String description, String template) {
    this.description = description;
    this.template = template;
  }

  String sql() {
    return template.replace("PARTS", PARTS).replace("MATCH", MATCH);
  }
}
