package dev.sluice.sql;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The words that may stand before a parenthesis in a select that is sure not to write. One that is
 * missing here costs only a transaction. Sequences are here as no rollback would restore them.
 */
final class BuiltIns {
  private static final String KEYWORDS =
      """
      all and any array as between by case cube distinct else except exists fetch filter first for
      from group grouping having ilike in intersect is join lateral like limit materialized next not
      offset on or over rollup row select sets some table then to union using values when where zone
      bit char character decfloat decimal float interval numeric time timestamp varbinary varchar
      varying
      """;

  private static final String AGGREGATES =
      """
      any_value array_agg avg bit_and bit_or bool_and bool_or corr count covar_pop covar_samp
      cume_dist dense_rank every first_value group_concat json_agg json_arrayagg json_object_agg
      json_objectagg jsonb_agg jsonb_object_agg lag last_value lead listagg max median min mode
      nth_value ntile percent_rank percentile_cont percentile_disc rank row_number stddev stddev_pop
      stddev_samp string_agg sum var_pop var_samp variance
      """;

  private static final String SCALARS =
      """
      cast coalesce greatest ifnull least nullif nvl
      abs acos asin atan atan2 ceil ceiling cos degrees div exp floor ln log log10 mod pi pow power
      radians rand random round sign sin sqrt tan trunc width_bucket
      ascii bit_length btrim char_length character_length chr concat concat_ws convert_from
      convert_to decode encode format initcap left length locate lower lpad ltrim md5 octet_length
      overlay position quote_ident quote_literal regexp_like regexp_match regexp_matches
      regexp_replace regexp_split_to_array regexp_split_to_table regexp_substr repeat replace reverse
      right rpad rtrim sha256 split_part starts_with strpos substr substring translate trim upper
      age clock_timestamp current_time current_timestamp date date_bin date_part date_trunc dateadd
      datediff extract localtime localtimestamp make_date make_interval now timezone to_char to_date
      to_number to_timestamp
      array_append array_cat array_contains array_length array_position array_remove array_to_string
      cardinality generate_series string_to_array system_range unnest
      daterange int4range int8range isempty numrange tsrange tstzrange
      json_array json_array_elements json_array_length json_build_array json_build_object json_each
      json_object jsonb_array_elements jsonb_array_elements_text jsonb_array_length jsonb_build_array
      jsonb_build_object jsonb_each jsonb_each_text jsonb_extract_path jsonb_extract_path_text
      jsonb_object_keys jsonb_path_exists jsonb_path_query jsonb_set jsonb_typeof row_to_json to_json
      to_jsonb
      phraseto_tsquery plainto_tsquery setweight to_tsquery to_tsvector ts_headline ts_rank ts_rank_cd
      websearch_to_tsquery
      current_database current_schema current_setting currval gen_random_uuid nextval pg_backend_pid
      pg_is_in_recovery pg_sleep pg_typeof random_uuid session_id version
      """;

  private static final Set<String> WORDS =
      Set.copyOf(List.of((KEYWORDS + AGGREGATES + SCALARS).strip().split("\\s+", -1)));

  private BuiltIns() {}

  static boolean neverWrites(String word) {
    return WORDS.contains(word.toLowerCase(Locale.ROOT));
  }
}
