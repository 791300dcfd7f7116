\echo Use "CREATE EXTENSION sfcindex" to load this file. \quit

