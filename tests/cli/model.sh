#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Failover and rescue, as the module has them, pass the model checker.

exec make -s -C tests/model quick
