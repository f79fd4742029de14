// Parses each argument with the language LANGUAGE, and prints one line for it: its tree, or nothing after an error.
#include <stdio.h>
#include <string.h>
#include "tree_sitter/runtime.h"

const TSLanguage *LANGUAGE(void);

int main(int count, char **texts) {
  for (int at = 1; at < count; at++) {
    TSParser *parser = ts_parser_new();
    if (!ts_parser_set_language(parser, LANGUAGE())) return 1;
    ts_parser_halt_on_error(parser, true);
    TSNode root = ts_tree_root_node(ts_parser_parse_string(parser, NULL, texts[at], strlen(texts[at])));
    puts(ts_node_has_error(root) ? "" : ts_node_string(root));
  }
  return 0;
}
