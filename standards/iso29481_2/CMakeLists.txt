expressdb_library(iso29481_2
  PUBLIC ExpressDB::runtime ExpressDB::express
  PRIVATE ExpressDB::report ExpressDB::part28 ExpressDB::xml)
expressdb_link_seldom_used(expressdb_iso29481_2 nettle)
