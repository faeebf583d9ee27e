mbj_layer(cli USES batch)
