"""The help pages: a tour, a tutorial, a case study and a glossary."""
