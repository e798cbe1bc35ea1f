$(call add,sample_cases,harness/sample.c harness/cases.c,-lm)
