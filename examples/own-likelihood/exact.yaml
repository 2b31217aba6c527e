# In this folder, try: dsembench check mean.yaml --program exact.yaml --sampler exact --replicates 20
name: exact
description: Independent draws from the posterior of a normal mean
command: [python3, exact.py]
models: [mean.yaml]
