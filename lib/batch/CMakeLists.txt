mbj_layer(batch USES report LIBRARIES Threads::Threads)
