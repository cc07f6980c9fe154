#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The failover machines, as the module has them, pass the model checker.

exec make -s -C tests/model quick
